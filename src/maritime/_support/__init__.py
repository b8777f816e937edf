"""Small tools that every package uses: files, settings, optional extras, plots and pages."""
