from recruitment.cli import main

main()
