"""Reading and writing what users bring and share. Readers take bytes and raise InputError."""
