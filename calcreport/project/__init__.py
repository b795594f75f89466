"""Several cases, each in several scenarios, as one note."""

from calcreport.case.registry import Method
from calcreport.project.keys import ProjectCase
from calcreport.project.loading import calculate, load_project

METHOD = Method("Project calculation", ProjectCase, calculate, load=load_project)
