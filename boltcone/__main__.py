"""`python -m boltcone`."""

from boltcone.cli import main

if __name__ == "__main__":
    main()
