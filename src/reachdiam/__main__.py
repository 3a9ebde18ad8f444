"""`python -m reachdiam`."""

from reachdiam.cli import main

if __name__ == "__main__":
    main()
