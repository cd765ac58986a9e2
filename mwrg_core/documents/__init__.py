"""Reading and writing files: decoding, documents, schemas and whole-or-nothing output."""
