from grammar_server.main import main

main()
