# Invented figures.
formato = 1
rutina = "reproduccion"
titulo = ["CIFRAS INVENTADAS"]
anios_registro = 2
masculinidad_nacer = 1.04
nacimientos_ignorados = 0
mujeres_ignoradas = 0

[datos]
edad = [15, 20, 25, 30, 35, 40, 45]
mujeres = [1000, 1000, 1000, 1000, 1000, 1000, 1000]
nacimientos = [120, 260, 240, 180, 100, 30, 4]
hijos_0 = [860, 450, 240, 140, 100, 80, 70]
hijos_1 = [130, 350, 320, 260, 200, 170, 150]
hijos_2 = [10, 150, 240, 250, 240, 230, 210]
hijos_3 = [0, 50, 200, 350, 460, 520, 570]
