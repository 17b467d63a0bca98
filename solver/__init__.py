"""The insides of pcpack that search. Nothing here is public: import `pcpack`."""
