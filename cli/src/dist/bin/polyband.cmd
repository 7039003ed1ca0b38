@echo off
rem Runs Polyband. JAVA_HOME picks the Java, and POLYBAND_OPTS adds JVM flags.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+UseSerialGC -Dsun.misc.unsafe.memory.access=allow -Xlog:disable -Xlog:all=warning:stderr %POLYBAND_OPTS% -jar "%~dp0..\lib\polyband.jar" %*
exit /b %ERRORLEVEL%
