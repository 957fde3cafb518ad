from domobci.cli.main import main

main()
