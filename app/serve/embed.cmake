# Writes OUTPUT, which defines embedded_files() with the bytes of FILES under their paths from ROOT.

set(entries "")
foreach(file IN LISTS FILES)
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  file(RELATIVE_PATH name ${ROOT} ${file})
  string(APPEND entries "  {\"${name}\", \"${bytes}\"sv},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"app/serve/embedded.hpp\"
using namespace std::string_view_literals;
std::vector<gumshoe::app::serve::EmbeddedFile> gumshoe::app::serve::embedded_files() {
  return {\n${entries}  };\n}\n")
