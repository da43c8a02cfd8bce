"""Data files, card decks, and the links between them."""

from routines.core.messages import Message

EMPTY_FILE = Message(
    "archivo-vacio", "el archivo está vacío; «pandem ejemplos» copia archivos de muestra."
)
