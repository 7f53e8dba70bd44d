"""The tests that take longest. `.ci/run` leaves them out to keep its time; `.ci/test` runs them."""

_BUTTON = "test_a_button_does_in_excel_what_it_does_to_a_file"
_COMMAND = "test_each_command_and_the_workbooks_that_it_writes"

LONG = (
    "test_references_to_our_cells_follow_them_into_the_merged_sheets",
    "test_tables_that_have_outgrown_their_room_in_a_merged_sheet_push_the_next_section_down",
    "test_a_workbook_of_format_2_keeps_its_inputs_and_its_verdict[block]",
    "test_the_pushover_writes_into_excel_what_it_writes_into_a_file",
    "test_the_block_is_sized_under_ntc",
    "test_the_first_design_fails_on_its_new_site_and_passes_once_sized",
    "test_a_workbook_its_model_file_and_its_opensees_script_agree",
    "test_after_adopting_an_option_the_workbook_gives_its_column[block-False]",
    "test_after_adopting_an_option_the_workbook_gives_its_column[block-True]",
    "test_the_report_holds_current_columns_only",
    "test_an_upgraded_workbook_keeps_its_editions_and_gets_none_of_the_example_options",
    "test_the_summary_the_command_and_the_report_give_the_same_remedy",
    # Under Wine. Each also runs without it, in the tests of its own button or command.
    *(f"{_BUTTON}[{name}]" for name in ("compare_editions", "compare_options", "fit_hysteresis", "ida")),
    *(f"{_COMMAND}[{name}]" for name in ("ida", "demo", "size", "upgrade")),
)
