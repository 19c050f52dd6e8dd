import subprocess
import sys

EARLY_VISIT = """
import asyncio, sys, time
from reliab_core.dashboard import warming

class Slow:
    def find_spec(self, name, *_):
        if name == "pandas.core":
            time.sleep(0.5)

async def start():
    async with warming.lifespan(None):
        while "pandas" not in sys.modules:
            time.sleep(0.001)
        warming.fetch_plotly()
        warming.wait()
        print("drawn")

sys.meta_path.insert(0, Slow())
asyncio.run(start())
"""


def test_a_browser_that_arrives_while_pandas_is_half_imported_gets_its_page():
    run = subprocess.run([sys.executable, "-c", EARLY_VISIT], capture_output=True, text=True, check=False)
    assert run.stdout == "drawn\n", run.stderr
