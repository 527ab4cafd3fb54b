@echo off
rem Runs Trestle on Windows.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version >nul 2>&1 || (
  echo trestle: Java was not found. Install a JDK, version 17 or later. 1>&2
  exit /b 2
)
"%JAVA%" -XX:+UseParallelGC -Xmx2g -XX:-UsePerfData %TRESTLE_JAVA_OPTS% -jar "%~dp0trestle.jar" %*
exit /b %ERRORLEVEL%
