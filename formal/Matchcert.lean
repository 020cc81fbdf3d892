import Matchcert.Hardness
