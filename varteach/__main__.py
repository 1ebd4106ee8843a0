from varteach.cli.main import main

raise SystemExit(main())
