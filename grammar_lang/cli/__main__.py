import sys

from grammar_lang.cli.main import main

sys.exit(main())
