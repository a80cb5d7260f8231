#!/usr/bin/env python3
from recruitment.cli import main

if __name__ == "__main__":
    main()
