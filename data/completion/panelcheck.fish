function __panelcheck_models
    panelcheck panels list 2>/dev/null | sed '1d; /^$/,$d; s/  .*//'
end

function __panelcheck_connectors
    for directory in /sys/class/drm/card*-*
        string replace -r '.*/card[0-9]+-' '' $directory
    end
end

set -l top 'not __fish_seen_subcommand_from check capture history image suggest panels'
set -l in __fish_seen_subcommand_from
set -l judging "$top; or $in check image"
set -l machine "$top; or $in capture"

complete -c panelcheck -n "$top" -f -a 'check capture history image suggest panels'
complete -c panelcheck -n "$in panels; and not $in list show lint import" -f -a 'list show lint import'
complete -c panelcheck -n "$in show" -f -a '(__panelcheck_models)'

complete -c panelcheck -l help -d 'Print help'
complete -c panelcheck -l panels -x -a '(__fish_complete_directories)' -d 'Also read panel files from a directory'
complete -c panelcheck -n "$top" -l version -d 'Print the version'
complete -c panelcheck -n "$top" -l once -d 'Check this machine now'
complete -c panelcheck -n "$top" -l poll -x -d 'Seconds between checks'
complete -c panelcheck -n "$top" -l textfile -r -d 'Keep metrics in a file'
complete -c panelcheck -n "not $in panels history; or $in import" -l panel -x -a '(__panelcheck_models)' -d 'Use this table'
complete -c panelcheck -n "not $in panels history" -l connector -x -a '(__panelcheck_connectors)' -d 'Only this connector'
complete -c panelcheck -n "$judging" -l format -x -a 'text json junit lava prometheus' -d 'Format of the report'
complete -c panelcheck -n "$in suggest" -l format -x -a 'text json devicetree c' -d 'Format of the timing'
complete -c panelcheck -n "$in list show history" -l format -x -a 'text json' -d 'Format of the listing'
complete -c panelcheck -n "$judging" -l expect -x -a '(__panelcheck_models)' -d 'Fail on any other panel'
complete -c panelcheck -n "$judging" -l strict -d 'Fail on warnings, and without a datasheet'
complete -c panelcheck -n "$judging" -l fail-on -x -a 'warn fail' -d 'Exit 1 for a warning too'
complete -c panelcheck -n "$judging" -l waivers -r -d 'Accept known deviations'
complete -c panelcheck -n "$judging; or $in capture import" -l output -r -d 'Write to a file, atomically'
complete -c panelcheck -n "$in import" -l force -d 'Replace a file that exists'
complete -c panelcheck -n "$machine" -l all -d 'Every connected display'
complete -c panelcheck -n "$machine" -l wait -x -d 'Seconds to wait for a mode'
complete -c panelcheck -n "$machine" -l settle -x -d 'Seconds to wait once a panel is lit'
complete -c panelcheck -n "$machine" -l measure -d 'Also time the frames that really go out'
complete -c panelcheck -n "$machine" -l diagnose -d 'Also power saving, logged errors and what to try'
complete -c panelcheck -n "$machine; or $in suggest" -l config -r -d 'Read settings from a file'
complete -c panelcheck -n "$in check" -l mode -x -d 'Judge this mode'
complete -c panelcheck -n "$in check suggest" -s I -x -a '(__fish_complete_directories)' -d 'Where the source of a tree finds includes'
complete -c panelcheck -n "$in check" -l overlay -r -d 'Apply an overlay to the tree'
complete -c panelcheck -n "$judging; or $in import" -l edid -r -d 'The EDID of the panel'
complete -c panelcheck -n "$in image" -l dtb -x -d 'The device tree of the board'
complete -c panelcheck -n "$in suggest" -l refresh -x -d 'The rate wanted, in Hz'
complete -c panelcheck -n "$in suggest" -l clock -x -d 'A pixel clock that the board can make, in MHz'
complete -c panelcheck -n "$in suggest" -l override -r -d 'Also write an EDID with the timing added'
complete -c panelcheck -n "$in suggest" -l donor -r -d 'Take a lost block from another EDID'
complete -c panelcheck -n "$in history" -l forget -d 'Accept the present state'
