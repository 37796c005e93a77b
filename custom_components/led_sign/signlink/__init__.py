"""Drive LED signs on C-Power, SCL2008 and SuperComm cards with asyncio."""
