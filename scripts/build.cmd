@python "%~dp0bootstrap.py" build %*
