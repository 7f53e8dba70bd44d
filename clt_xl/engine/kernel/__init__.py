"""The compiled structure that the pushover and the time history share. Units kN, mm and s."""
