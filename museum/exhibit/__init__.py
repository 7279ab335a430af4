"""The exhibit: a gallery of stories, guided tours and the kiosk. Its words are data files, in english/."""
