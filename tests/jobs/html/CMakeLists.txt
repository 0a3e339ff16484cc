gumshoe_python_test(pages)
