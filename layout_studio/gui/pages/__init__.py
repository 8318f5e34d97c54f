"""The start page and the editing page, and the parts that frame them."""
