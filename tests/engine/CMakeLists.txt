find_package(hwy REQUIRED)
gumshoe_test(engine_tests gumshoe_engine rapidcheck hwy::hwy_contrib)
