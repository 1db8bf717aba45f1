from dman_gui.cli import main

if __name__ == "__main__":
    main()
