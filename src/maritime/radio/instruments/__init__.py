"""SDRs and signal generators."""
