"""The driver: `sign` holds one part for each job."""
