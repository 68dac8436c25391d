from grader.base.processes import own_rooms_first
from loadcase.cli import main

if __name__ == "__main__":
    with own_rooms_first():  # `python -m` puts the working folder first
        main()
