@python "%~dp0bootstrap.py" test %*
