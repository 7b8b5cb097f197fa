test_sources += files('schedule_test.cpp', 'watcher_test.cpp')
