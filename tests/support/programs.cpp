#include "tests/support/programs.h"

#include <QProcess>

namespace ringdown::test {

Outcome runProgram(const std::string& program, const std::vector<std::string>& arguments) {
    QStringList words;
    for (const std::string& argument : arguments)
        words << QString::fromStdString(argument);
    QProcess process;
    process.start(QString::fromStdString(program), words);
    process.closeWriteChannel();
    if (!process.waitForFinished(300'000) || process.exitStatus() != QProcess::NormalExit)
        return {-1, process.readAllStandardOutput(), process.errorString() + "\n" + process.readAllStandardError()};
    return {process.exitCode(), process.readAllStandardOutput(), process.readAllStandardError()};
}

Outcome runCli(const std::vector<std::string>& arguments) {
    return runProgram(RINGDOWN_CLI, arguments);
}

Outcome runCliWithin(std::size_t megabytes, const std::vector<std::string>& arguments) {
    if (underSanitizer)
        return runCli(arguments);
    std::vector<std::string> words{"--cpu=60", "--data=" + std::to_string(megabytes << 20), RINGDOWN_CLI};
    words.insert(words.end(), arguments.begin(), arguments.end());
    return runProgram("prlimit", words);
}

} // namespace ringdown::test
