// SPDX-License-Identifier: MIT
#include "boards/board.h"
#include "commands/commands.h"
#include "spec/catalog.h"
#include "util/error.h"

#include <filesystem>

namespace panelkit
{
namespace
{

struct Options {
    bool json = false, names = false;
    std::string dtb_folder;
};

int list_boards(const Options& options)
{
    if (options.names) {
        print(join(builtin_board_names(), "\n") + '\n');
        return exit_ok;
    }
    if (!options.dtb_folder.empty())
        std::filesystem::create_directories(options.dtb_folder);

    std::vector<Strings> rows;
    Json boards = Json::array();
    for (const std::string& name : builtin_board_names()) {
        const std::string path = builtin_board_path(name);
        const Board board = load_board(path);
        const Spec* spec = find_spec_by_compatible(board.panel_compatible);
        rows.push_back({name, board.description});
        boards.push(Json::object()
                        .set("name", name)
                        .set("description", board.description)
                        .set("panel", spec ? Json(spec->panel.name) : Json())
                        .set("dts", real_path(path).value_or(path)));
        if (!options.dtb_folder.empty())
            write_file(fmt::format("{}/{}.dtb", options.dtb_folder, name), board.blob);
    }

    print_result(options.json, Json::object().set("boards", boards), format_columns(rows));
    return exit_ok;
}

} // namespace

void add_boards_command(Program& program)
{
    auto options = std::make_shared<Options>();
    program.add_command("boards", "List the virtual boards")
        .flag("--json", options->json, "Print one JSON object")
        .flag("--names", options->names, "Print only the names")
        .option("--dtb", "DIR", options->dtb_folder, "Also write each board's blob into this folder")
        .exclusive({"--names", "--json"})
        .exclusive({"--names", "--dtb"})
        .examples({"panelsim boards"})
        .action([options] { return list_boards(*options); });
}

} // namespace panelkit
