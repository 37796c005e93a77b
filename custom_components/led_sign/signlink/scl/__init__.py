"""SCL2008 and SuperComm cards."""
