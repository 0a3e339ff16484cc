gumshoe_test(command_test nlohmann_json::nlohmann_json)
add_dependencies(command_test gumshoe)
