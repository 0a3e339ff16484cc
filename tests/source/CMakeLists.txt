gumshoe_python_test(source)
