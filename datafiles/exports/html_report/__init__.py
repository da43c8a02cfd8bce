"""The report: one HTML file for any run, to be printed or opened in Word."""
