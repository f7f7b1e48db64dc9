"""What every part needs: the error, the limits, arrays, and writing a file safely."""
