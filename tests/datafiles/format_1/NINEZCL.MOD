# No es un censo: cifras simuladas con la fecundidad, la mortalidad y la población de
# World Population Prospects 2019 (División de Población de las Naciones Unidas).
formato = 1
rutina = "mortalidad-infantil"
titulo = ["Chile, 2020", "Datos simulados con WPP 2019"]
metodo = "actual"
modelo = "chileno"
edad_media_madres = 29
anio = 2020

[datos]
edad = [15, 20, 25, 30, 35, 40, 45]
mujeres = [611781, 690833, 783760, 760568, 692548, 661077, 632832]
nacidos_vivos = [63567, 274605, 640626, 986675, 1212792, 1353459, 1395195]
sobrevivientes = [63146, 272561, 635389, 977765, 1199945, 1335107, 1369587]
