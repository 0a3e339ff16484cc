gumshoe_test(grid_tests file_savings gumshoe::jobs)
