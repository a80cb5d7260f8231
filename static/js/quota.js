// Shows how many seats a quota leaves open once the incumbents are counted.

const quota = document.getElementById("id_quota");
const incumbents = Number(document.getElementById("incumbents").textContent);

function showOpenSeats() {
  const open = quota.valueAsNumber - incumbents;
  document.getElementById("open-seats").value = open >= 0 ? open : "–";
}

quota.addEventListener("input", showOpenSeats);
showOpenSeats();
