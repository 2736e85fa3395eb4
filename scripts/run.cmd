@python "%~dp0bootstrap.py" run %*
