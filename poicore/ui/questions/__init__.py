"""The lesson's tie to a room: its questions go to the phones, and their votes come back."""
