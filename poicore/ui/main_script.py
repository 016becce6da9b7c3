"""The script that Streamlit runs for each visitor, and again at each of their edits."""

from poicore.ui import shell

if __name__ == "__main__":
    shell.run()
