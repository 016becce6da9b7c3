"""What lets a page follow a slider during the drag."""
