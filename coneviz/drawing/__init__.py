"""What a picture is made of, as plain data. The browser and matplotlib both draw from it."""
