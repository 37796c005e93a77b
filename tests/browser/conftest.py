def pytest_ignore_collect(config):
    """Leave these tests out of every run but that of scripts/test-browser."""
    return None if config.pluginmanager.has_plugin("tests.browser.fixtures") else True
