from pandem.cli import run

run()
