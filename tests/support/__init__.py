"""What tests share: the oracle, scenarios and files to try, and a real server and browser."""
