"""From a file to typed steps. Whatever is wrong with the file is found here."""
