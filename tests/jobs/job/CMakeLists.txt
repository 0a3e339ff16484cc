gumshoe_test(job_test gumshoe::jobs nlohmann_json::nlohmann_json)
