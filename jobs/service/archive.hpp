#pragma once

#include <map>
#include <string>

namespace gumshoe::jobs::service {

/// The bytes of a zip file. Throws InputError for a name that would unpack outside its folder.
std::string zip_archive(const std::map<std::string, std::string>& files);

}  // namespace gumshoe::jobs::service
