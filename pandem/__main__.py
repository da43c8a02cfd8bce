from pandem.cli import run

if __name__ == "__main__":  # not in a worker process
    run()
