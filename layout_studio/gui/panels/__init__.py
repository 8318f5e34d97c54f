"""The panels around the canvas. Each reads the document and follows its signals."""
