test_sources += files('fake_card.cpp', 'live_test.cpp')
