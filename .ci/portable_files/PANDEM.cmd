@echo off
rem ASCII only, and no bracketed blocks: the code page is unknown and the path may hold brackets.
setlocal DisableDelayedExpansion
if not exist "%~dp0programa\python.exe" goto incomplete
"%~dp0programa\python.exe" -I -B "%~dp0programa\start.py" %*
set status=%errorlevel%
rem A double click gives no argument and a dropped file a full path; their window would close.
if not %status%==0 if "%~1"=="%~f1" pause
exit /b %status%

:incomplete
echo Falta la carpeta "programa". Extraiga todo el zip (clic derecho, Extraer todo) 1>&2
echo y abra PANDEM.cmd desde la carpeta que resulte. 1>&2
if "%~1"=="%~f1" pause
exit /b 1
