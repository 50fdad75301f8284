#include "app/cli/flags.h"

#include "app/cli/console.h"
#include "core/base/error.h"

namespace ringdown::cli {

CLI::Option* addFlag(CLI::App& command, const std::string& flag, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
    const auto takeOrRefuse = [flag, take](const std::string& text) {
        try {
            take(text);
        } catch (const Error& error) {
            throw CLI::ValidationError(flag, printable(error.what()));
        }
    };
    return command.add_option_function<std::string>(flag, takeOrRefuse, help);
}

CLI::Option* addFlag(CLI::App& command, const SettingInfo& setting, const std::function<void(SettingValue)>& take) {
    std::string help = std::string(setting.help) + "\n(";
    if (setting.choices.empty())
        help += setting.range() + "; ";
    help += "default: " + setting.toText(setting.byDefault) + ")";
    for (const Choice& choice : setting.choices)
        help += "\n  " + std::string(choice.name) + ": " + std::string(choice.help);

    CLI::Option* option =
        addFlag(command, setting.flag(), help, [setting, take](const std::string& text) { take(setting.parse(text)); });
    option->type_name(!setting.choices.empty() ? "NAME" : setting.whole ? "N" : "X");
    return setting.advanced ? option->group("Advanced") : option;
}

} // namespace ringdown::cli
