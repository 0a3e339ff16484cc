gumshoe_test(forms_test file_savings nlohmann_json::nlohmann_json)
add_dependencies(forms_test gumshoe)
