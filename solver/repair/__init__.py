"""After the data changes: a complete timetable that moves the fewest lessons."""
