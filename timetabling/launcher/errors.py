class LaunchError(Exception):
    """Sineta cannot start or go on. The message names the cause and the remedy."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status
