"""Why a school has no timetable, and what would give it one. Only `deep` needs OR-Tools."""
