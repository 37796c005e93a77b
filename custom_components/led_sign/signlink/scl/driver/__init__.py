"""The parts of the driver, one for each job."""
