"""The dialogs that ask what a file's content is for."""
