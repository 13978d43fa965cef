from valvesite.cli import main

main()
