"""A site's files: the readers and writers of its inputs, and the exports of its map."""
