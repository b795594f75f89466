"""One writer for each format. Each turns a publication into bytes."""
