"""A beacon's signals against the limits of C/S T.001 and ITU-R M.690."""
